"""Process risk: the randomness of which lives die or lapse, when the rates of decrement are known."""
