# For conda users: conda env create -f environment.yml
name: seqlab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - numpy>=1.26
  - matplotlib>=3.8
  - nbformat>=5.10
  - nbclient>=0.10
  - ipykernel>=6.29
  - pip
  - pip:
      - -e .
