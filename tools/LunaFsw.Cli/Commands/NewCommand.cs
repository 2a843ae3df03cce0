using System.CommandLine;
using System.Globalization;
using LunaFsw.Cli.Printing;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Cli.Commands;

internal static class NewCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = Inputs.NewFile("mission.toml");
        var withVehicle = Inputs.Flag("--with-vehicle", "Also write the vehicle file beside it, to edit.");
        var command = new Command("new", "Write a commented mission to start from. Nothing is overwritten.") { file, withVehicle };
        command.SetAction(given =>
        {
            var path = given.GetRequiredValue(file);
            var files = Files(path, given.GetValue(withVehicle));
            WriteAllOrNone(files);
            foreach (var written in files)
            {
                terminal.Line($"wrote: {written.Path}");
            }

            terminal.Line("Fly the mission with luna sim, or get its budget with luna plan.");
            return ExitCode.Success;
        });
        return command;
    }

    private static (string Path, string Text)[] Files(string path, bool withVehicle)
    {
        if (Path.GetFileName(path) == "")
        {
            throw new InputException(new InputPlace(path), "this names a folder; give a file's name, such as mission.toml");
        }

        using var reader = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream("new-mission.toml")!);
        var mission = reader.ReadToEnd();
        if (!withVehicle)
        {
            return [(path, mission)];
        }

        var vehicleName = Path.GetFileNameWithoutExtension(path) + "-vehicle.toml";
        return
        [
            (path, mission.Replace($"vehicle = \"{VehicleReader.BuiltInName}\"", $"vehicle = {Quoted(vehicleName)}")),
            (Path.Join(Path.GetDirectoryName(path), vehicleName), VehicleReader.BuiltInText),
        ];
    }

    private static string Quoted(string text) => '"' + string.Concat(text.Select(letter => letter is '"' or '\\' || char.IsControl(letter)
        ? "\\u" + ((int)letter).ToString("X4", CultureInfo.InvariantCulture)
        : letter.ToString())) + '"';

    private static void WriteAllOrNone((string Path, string Text)[] files)
    {
        List<string> created = [];
        foreach (var (path, text) in files)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                using var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew));
                created.Add(path);
                writer.Write(text);
            }
            catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
            {
                created.ForEach(File.Delete);
                throw new InputException(new InputPlace(path), Path.Exists(path)
                    ? "it already exists, and is left as it is; give another name"
                    : $"cannot write there. {cause.Message}");
            }
        }
    }
}
