# dvipdf -P camera -P samples/camera.yaml samples/profiles.dvi
paths:
  vf: [camera-fonts]
