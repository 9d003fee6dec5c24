"""The roll of a section or a whole hull in one sample's waves, computed by interFoam."""
