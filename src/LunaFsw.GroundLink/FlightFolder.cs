using System.Text;
using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.GroundLink;

/// <summary>The files that the ground may name: those directly in one folder, but for links and the key. All here allocates.</summary>
internal sealed class FlightFolder(string path, string? keyPath)
{
    /// <returns>Null if there is no such file, or it may not be named.</returns>
    public FileInfo? Find(LinkName name) => Files().FirstOrDefault(file => file.Name == name.ToString());

    public byte[] Listing() => Encoding.UTF8.GetBytes(string.Concat(Files().Select(file => $"{file.Name}\t{file.Length}\n").Order()));

    /// <summary>A name is looked for among these and never joined to a path, so none can lead elsewhere.</summary>
    private IEnumerable<FileInfo> Files() => new DirectoryInfo(path).EnumerateFiles().Where(file =>
        file.LinkTarget is null && LinkName.TryRead(Encoding.UTF8.GetBytes(file.Name), out _) && file.Name != Path.GetFileName(keyPath));
}
