# dvipdf -P proof -P samples/proof.yaml samples/profiles.dvi
paths:
  vf: [proof-fonts]
