"""First stage: the bytes of a text file or a workbook become a grid of cells."""
