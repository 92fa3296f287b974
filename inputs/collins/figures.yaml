# For `stochres-reproduce collins`. These decks are cheap, so the quick size is the full one.
paper: Collins, Chow, Capela and Imhoff (1996)

decks:
  fig1: {}
  fig2: {}
  fig3: {}
  fhn: {}
  summing: {}

pictures:
  fig1: fig1.h5 -y C0,C1
  fig2: fig2.h5 -y C0,C1
  fig3: fig3.h5 -y C0,C1
  fhn: fhn.h5 -y C0,C1
  summing: summing.h5 -y C1 --theory none
