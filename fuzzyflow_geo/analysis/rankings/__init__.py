"""What closing or widening each part of the network does to a flow."""
