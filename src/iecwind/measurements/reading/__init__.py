"""From files to records: what each column is, what the user says of it, and whether its values bear that out."""
