"""From the channels of a log to readings that can be trusted, with all that is left out named."""
