"""The calculator page: tables of the model, and the HTML file that interpolates them."""
