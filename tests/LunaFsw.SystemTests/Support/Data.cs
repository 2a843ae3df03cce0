namespace LunaFsw.SystemTests.Support;

/// <summary>The folder of reference files and independent checkers, which is no part of the repository.</summary>
internal static class Data
{
    private const string Variable = "LUNAFSW_DATA";

    public static string ReferenceSortie => PathOf("examples/reference-sortie.toml");

    public static string ReferenceVehicle => PathOf("examples/lunadrone.toml");

    public static string PathOf(string name)
    {
        var folder = Environment.GetEnvironmentVariable(Variable)
            ?? throw new InvalidOperationException($"{Variable} is not set; run tests/system.sh DATA_DIR.");
        var path = Path.GetFullPath(Path.Join(folder, name));
        return File.Exists(path) ? path : throw new FileNotFoundException($"The data folder lacks {path}.");
    }
}
