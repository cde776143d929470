"""Tables of quotes and of bonds, and each publisher's files, which are recognised by their content."""
