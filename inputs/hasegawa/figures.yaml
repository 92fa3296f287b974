paper: "Hasegawa (2007)"
decks:
  fig1: {}
  fig1-direct: {}
  fig2: {}
  fig2-direct: {quick: {trials: 250}}
  fig3: {}
  fig3-direct: {}
  fig4a: {quick: {model.alpha.points: 60, continuation.steps: 200}}
  fig4b: {quick: {model.beta.points: 60, continuation.steps: 200}}
  fig5a: {}
  fig5b: {}
  fig6: {}
  fig7a: {quick: {model.alpha.points: 100, continuation.steps: 200}}
  fig7b: {quick: {model.beta.points: 50, continuation.steps: 100}}
  fig8a: {quick: {model.alpha.points: 51, continuation.steps: 200}}
  fig8b: {quick: {model.beta.points: 51, continuation.steps: 200}}
  fig9: {quick: {model.alpha.step: 0.01, continuation.steps: 100}}
  fig10: {}
  fig10-direct: {}
  fig11: {}
  fig11-direct: {}
  fig12: {}
  fig12-direct: {}
  fig13: {}
pictures:
  fig1: fig1.h5 --over fig1-direct.h5 -y mu1_t,mu2_t,gamma11_t,gamma22_t,gamma12_t
  fig2: fig2.h5 --over fig2-direct.h5 -y mu1_t,gamma11_t
  fig3: fig3.h5 --over fig3-direct.h5 -y mu1_t
  fig3-phase: fig3.h5 --over fig3-direct.h5 --kind phase
  fig4a: fig4a.h5 --kind regions
  fig4b: fig4b.h5 --kind regions
  fig5a: fig5a.h5 --kind eigenvalue
  fig5a-unphysical: fig5a.h5 --kind eigenvalue --at case=1 --unphysical
  fig5b: fig5b.h5 --kind eigenvalue
  fig6: fig6.h5 -y mu1,gamma11 --unphysical
  fig7a: fig7a.h5 --kind regions
  fig7b: fig7b.h5 --kind regions
  fig8a: fig8a.h5 --kind regions
  fig8b: fig8b.h5 --kind regions
  fig9: fig9.h5 --kind regions -x alpha
  fig9-fit: fig9.h5 -y last_crossing --theory paper
  fig10: fig10.h5 --over fig10-direct.h5 -y mu1_t,gamma11_t,rho11_t,S_t
  fig11: fig11.h5 --over fig11-direct.h5 -y mu1_t,S_t
  fig11c: fig11.h5 --kind synchrony --time 350:600
  fig12: fig12.h5 --over fig12-direct.h5 -y mu1_t,S_t
  fig12c: fig12.h5 --kind synchrony --time 350:600
  fig13: fig13.h5 -y S_t,gamma11_t,rho11_t --log gamma11_t,rho11_t
