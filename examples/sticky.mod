// Sticky prices, a Taylor rule, and welfare. Output is hours times productivity.
var c n pi r z u W;
varexo e_z e_u;
parameters beta kappa theta phi_pi phi_y compensation;

beta = 0.99;
kappa = 60;        // the cost of changing prices
theta = 6;         // the elasticity of demand
phi_pi = 1.5;
phi_y = 0.1;
compensation = 0;  // for consumption_equivalent

model;
  [name='Euler equation']  1 = beta*r*c/c(+1)/pi(+1);
  [name='Phillips curve']  kappa*(pi - 1)*pi = theta*(n*c*exp(u - z) - 1)
      + beta*kappa*(pi(+1) - 1)*pi(+1)*c/c(+1)*exp(z(+1) - z)*n(+1)/n;
  [name='Goods']           c = exp(z)*n*(1 - kappa/2*(pi - 1)^2);
  [name='Taylor rule']     r = pi^phi_pi*(c/exp(z))^phi_y/beta;
  [name='Productivity']    z = 0.9*z(-1) + e_z;
  [name='Cost push']       u = 0.7*u(-1) + e_u;
  [name='Welfare']         W = log((1 + compensation)*c) - n^2/2 + beta*W(+1);
end;

steady_state_model;
  c = 1; n = 1; pi = 1; r = 1/beta; z = 0; u = 0;
  W = (log(1 + compensation) - 1/2)/(1 - beta);
end;

shocks;
  var e_z; stderr 0.01;
  var e_u; stderr 0.02;
end;

stoch_simul(order=2, pruning, irf=20, nograph);
