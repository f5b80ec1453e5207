function [loaded, new_folders] = pdc_load_packages(names)
% Load the installed Octave packages that have any of these functions, where Octave itself has not.
% `new_folders` are those that this adds to the path.
[loaded, new_folders] = deal(false, {});
names = names(~cellfun(@(name) exist(name, 'file') || exist(name, 'builtin'), names));
if isempty(names)
    return
end
for package = pkg('list')
    if package{1}.loaded
        continue
    end
    folders = strjoin(cellfun(@genpath, {package{1}.dir, package{1}.archprefix}, 'UniformOutput', false), pathsep());
    files = [strcat(names, '.m'), strcat(names, '.oct'), strcat('@', names, '/', names, '.m')];
    if ~isempty(file_in_path(folders, files))
        before = ostrsplit(path(), pathsep());
        evalc('pkg(''load'', package{1}.name);');
        new_folders = [new_folders, setdiff(ostrsplit(path(), pathsep()), before)];
        loaded = true;
    end
end
end
