using System.Buffers.Text;
using LunaFsw.Missions;
using Microsoft.Win32.SafeHandles;

namespace LunaFsw.GroundLink;

/// <summary>The highest command counter taken so far. It is on the disk before the command is obeyed.</summary>
internal sealed class ReplayCounter : IDisposable
{
    /// <summary>Always as wide, so that one write inside one sector replaces it.</summary>
    private const int Digits = 20;

    private readonly SafeFileHandle? _file;

    /// <param name="path">Null keeps it in memory, for a link with no key, where a new command is as easily made as replayed.</param>
    /// <exception cref="InputException">The file cannot be had, or holds no counter.</exception>
    public ReplayCounter(string? path)
    {
        if (path is null)
        {
            return;
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            _file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            Span<byte> text = stackalloc byte[Digits + 2];
            var length = RandomAccess.Read(_file, text, 0);
            Highest = length == 0 ? 0
                : length == Digits + 1 && Utf8Parser.TryParse(text, out ulong stored, out var used) && used == Digits ? stored
                : throw new IOException("It is damaged. Make a new key, then delete it");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Dispose();
            throw new InputException($"{path}: the link's command counter cannot be kept there. {failure.Message.TrimEnd('.')}");
        }
    }

    public ulong Highest { get; private set; }

    /// <returns>False if it could not be stored. It is spent either way.</returns>
    public bool TryAdvance(ulong counter)
    {
        Highest = counter;
        Span<byte> text = stackalloc byte[Digits + 1];
        Utf8Formatter.TryFormat(counter, text, out _, new('D', Digits));
        text[Digits] = (byte)'\n';
        try
        {
            if (_file is not null)
            {
                RandomAccess.Write(_file, text, 0);
                RandomAccess.FlushToDisk(_file);
            }

            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    public void Dispose() => _file?.Dispose();
}
