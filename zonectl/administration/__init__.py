"""Changes to who may use what, orders to radios, and the trail of who made them."""
