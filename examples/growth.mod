// A growth model with log utility and full depreciation, whose solution is known:
// households save the share alpha*beta of output.

var
  y ${y}$ (long_name='Output')
  c ${c}$ (long_name='Consumption')
  k ${k}$ (long_name='Capital')
  z ${z}$ (long_name='Log productivity');
varexo e ${\varepsilon}$ (long_name='Productivity shock');
parameters alpha beta rho sigma saving;

alpha = 0.3;
beta = 0.96;
rho = 0.9;
sigma = 0.01;
saving = alpha*beta;

model;
  [name='Euler equation']
  1/c = beta*alpha*y(+1)/(k*c(+1));
  [name='Production']
  y = exp(z)*k(-1)^alpha;
  [name='Resources']
  y = c + k;
  [name='Productivity']
  z = rho*z(-1) + e;
end;

steady_state_model;
  k = saving^(1/(1 - alpha));
  y = k^alpha;
  c = y - k;
  z = 0;
end;

shocks;
  var e; stderr sigma;
end;

steady;
check;
stoch_simul(order=1, irf=20);
