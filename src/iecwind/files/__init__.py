"""What every reader and writer needs: text, tables, times, templates and safe writing."""
