"""What the language asks of the machine around it, as Protocols. `pc1500.machine` supplies them."""
