"""What all pictures share: colours, fonts, geometry and the placing of labels."""
