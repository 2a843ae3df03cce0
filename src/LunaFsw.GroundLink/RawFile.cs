using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace LunaFsw.GroundLink;

/// <summary>
/// A plain file, open to read. .NET allocates to open one, so on Linux the system is called directly. Elsewhere only the
/// simulator runs, and .NET serves.
/// </summary>
internal readonly partial struct RawFile : IDisposable
{
    private const int NonBlocking = 0x800, CloseOnExec = 0x80000, FromEnd = 2;

    private static readonly int NoFollow = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? 0x8000 : 0x20000;

    private readonly int _descriptor;
    private readonly SafeFileHandle? _handle;

    private RawFile(int descriptor, SafeFileHandle? handle, long length) => (_descriptor, _handle, Length) = (descriptor, handle, length);

    /// <summary>When it was opened.</summary>
    public long Length { get; }

    /// <param name="path">UTF-8, ending in a zero.</param>
    /// <returns>Null if there is none, or it is empty, a link, a pipe, or too long for the link.</returns>
    public static RawFile? Open(ReadOnlySpan<byte> path)
    {
        var file = OperatingSystem.IsLinux() ? OpenDirectly(path) : OpenManaged(new(Encoding.UTF8.GetString(path[..^1])));
        if (file is { Length: <= 0 or > uint.MaxValue })
        {
            file.Value.Dispose();
            return null;
        }

        return file;
    }

    /// <returns>0 if it failed.</returns>
    public int Read(long offset, Span<byte> into)
    {
        try
        {
            return _handle is null
                ? (int)Math.Max(0, ReadAt(_descriptor, into, into.Length, offset))
                : RandomAccess.Read(_handle, into, offset);
        }
        catch (IOException)
        {
            return 0;
        }
    }

    public void Dispose()
    {
        _handle?.Dispose();
        _ = _handle is null ? Close(_descriptor) : 0;
    }

    private static RawFile? OpenDirectly(ReadOnlySpan<byte> path) =>
        Open(path, NonBlocking | CloseOnExec | NoFollow) is >= 0 and var descriptor
            ? new(descriptor, null, Seek(descriptor, 0, FromEnd))
            : null;

    private static RawFile? OpenManaged(FileInfo file)
    {
        try
        {
            return file is { Exists: true, LinkTarget: null, Length: > 0 } ? new(-1, File.OpenHandle(file.FullName), file.Length) : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "open")]
    private static partial int Open(ReadOnlySpan<byte> path, int flags);

    [LibraryImport("libc", EntryPoint = "lseek")]
    private static partial long Seek(int descriptor, long offset, int from);

    [LibraryImport("libc", EntryPoint = "pread")]
    private static partial nint ReadAt(int descriptor, Span<byte> buffer, nint count, long offset);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
