# For `stochres-reproduce gong`. The quick size has fewer graphs than the paper's 50, and shorter trials.
paper: Gong, Wang, Hou and Xin (2005)

decks:
  fig1: {}
  fig2: {quick: {trials: 32}}
  fig3: {}
  fig4: {quick: {trials: 4}}
  fig5: {quick: {trials: 8, time.duration: 1000}}

pictures:
  fig1: fig1.h5
  fig2: fig2.h5 -y lambda_s
  fig3: fig3.h5
  fig4: fig4.h5 -y sigma
  fig5: fig5.h5 -y lambda_c,lambda_s
