"""The searches for any objective under any rules. They know the shop only through `planifier.shop`."""
