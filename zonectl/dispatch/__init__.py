"""What wireline consoles do through the controller."""
