function release = pdc_start()
% Make a new Octave ready for Dynare, and give its version.
release = version();
crash_dumps_octave_core(false);
sighup_dumps_octave_core(false);
sigterm_dumps_octave_core(false);
page_output_immediately(true);
save_default_options('-mat');
warning('off', 'Octave:shadowed-function');
addpath(getenv('PDC_DYNARE'));
dynare_config();
addpath(fullfile(getenv('PDC_SCRATCH'), 'headless'));
setenv('PDC_PATH', path());
end
