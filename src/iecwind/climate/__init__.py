"""The wind at one position: sectors, Weibull distributions and ambient turbulence."""
