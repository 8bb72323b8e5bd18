"""From a short campaign and a long reference to a site's design conditions."""
