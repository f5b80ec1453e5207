function command = pdc_original(name, folder)
% Dynare's own function of a name that our wrapper hides. pdc_start names the wrappers' folder.
persistent hidden
if nargin == 2
    mlock();
    for file = glob(fullfile(folder, '*.m'))'
        [~, name] = fileparts(file{1});
        if exist(name, 'file') == 2
            hidden.(name) = str2func(name);
        elseif ~strncmp(name, 'pdc_', 4)
            % This version has no such function, and may have a package of that name.
            unlink(file{1});
        end
    end
    addpath(folder);
elseif isfield(hidden, name)
    command = hidden.(name);
else
    command = name;
end
end
