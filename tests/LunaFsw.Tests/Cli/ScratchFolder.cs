namespace LunaFsw.Tests.Cli;

internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("luna-é ");

    public string Root => folder.FullName;

    public string PathOf(string name) => Path.Join(Root, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public void Dispose() => folder.Delete(recursive: true);
}
