"""Finding the header of a table: its titles, its units and the lines around them."""
