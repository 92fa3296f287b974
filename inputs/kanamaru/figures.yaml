# For `stochres-reproduce kanamaru`. The quick size has smaller arrays, and fewer trials near the peaks.
paper: Kanamaru, Horita and Okabe (2001)

decks:
  fig1: {}
  fig2: {quick: {network.N: [10, 50], optimum.max_trials: 48}}
  fig4: {}
  fig6: {quick: {trials: 32}}
  fig7: {quick: {model.N: [10, 50]}}
  fig8: {quick: {network.N: [10, 20, 50], optimum.max_trials: 16}}
  fig12: {}

pictures:
  fig1: fig1.h5
  fig2: fig2.h5 -y D_opt
  fig3: fig2.h5 -y C_peak
  fig4: fig4.h5 --kind traces --time 20:60 --theory none
  fig5: fig2.h5 --kind optimum -y spread --log spread
  fig6: fig2.h5 -y C_peak --over fig6.h5
  fig7: fig2.h5 -y C_peak --over fig7.h5
  fig8: fig2.h5 -y D_opt --over fig8.h5 --theory none
  fig9: fig8.h5 --kind optimum -y spread --log N,spread
  fig10: fig4.h5 --kind traces --time 20:60
  fig11: fig4.h5 --kind histogram
  fig12a: fig2.h5 -y D_opt --at N=10 --linear D_opt
  fig12b: fig12.h5 --kind curves
