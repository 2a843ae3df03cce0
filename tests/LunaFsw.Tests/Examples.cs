using LunaFsw.Missions;

namespace LunaFsw.Tests;

/// <summary>The files in the repository's examples/ folder.</summary>
internal static class Examples
{
    public static string RepositoryRoot { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static Mission ReferenceSortie => Load("reference-sortie.toml");

    public static string PathOf(string fileName) => Path.Combine(RepositoryRoot, "examples", fileName);

    public static Mission Load(string fileName) => MissionReader.Load(PathOf(fileName));

    private static string FindRoot(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "LunaFsw.sln"))
        ? folder.FullName
        : FindRoot(folder.Parent ?? throw new DirectoryNotFoundException("The tests run only inside the repository."));
}
