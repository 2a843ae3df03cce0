using System.Text;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.GroundLink;

/// <summary>The pictures that another thread or process stores, for the link. It allocates nothing, even in flight.</summary>
internal sealed class PictureFileSource : IFileSource, IDisposable
{
    /// <summary>Those of higher numbers are stored, and not sent.</summary>
    public const int MostPictures = 9999;

    /// <summary>Bounds the work, however many pictures the camera has failed to give.</summary>
    private const int MostTriesInLook = 32;

    private readonly byte[] _listingName = Encoding.UTF8.GetBytes(LinkName.Pictures);
    private readonly byte[] _prefix = Encoding.UTF8.GetBytes(LinkName.PicturePrefix);
    private readonly bool[] _isListed = new bool[MostPictures + 1];

    /// <summary>It only grows, so a fetch of it can be resumed.</summary>
    private readonly byte[] _listing = new byte[MostPictures * "0000.png\n".Length];
    private readonly byte[] _path;
    private readonly int _folderBytes;
    private int _listingBytes;
    private int _highest;
    private int _tried;
    private volatile int _count;
    private volatile int _reads;
    private volatile int _triggered;

    /// <summary>Null while the listing is the open file.</summary>
    private RawFile? _file;
    private bool _isPicture;

    public PictureFileSource(PictureStore store)
    {
        var folder = Encoding.UTF8.GetBytes(Path.GetFullPath(store.Path) + Path.DirectorySeparatorChar);
        (_path, _folderBytes) = ([.. folder, .. new byte[PictureName.MaxBytes + 1]], folder.Length);

        // The first use of each call may allocate, and must not be in flight.
        using var probe = RawFile.Open(Encoding.UTF8.GetBytes(Environment.ProcessPath + '\0'));
        probe?.Read(0, stackalloc byte[1]);
        PictureName.TryRead("0001.png"u8, out _);
    }

    /// <summary>For any thread, like the next.</summary>
    public int Count => _count;

    /// <summary>Counts the reads of pictures. A ground that lacks none may still poll the listing and a note for ever.</summary>
    public int Reads => _reads;

    /// <summary>True if a picture has been triggered, whether or not it has been found yet.</summary>
    public bool ExpectsAny => _triggered > 0 || _count > 0;

    public bool Serves(in LinkName name) => TextOf(name).SequenceEqual(_listingName) || TextOf(name).StartsWith(_prefix);

    /// <summary>Tries some of the numbers that are not yet listed, in turn. A folder cannot be read without allocating.</summary>
    public void LookForNew(int triggered)
    {
        _triggered = triggered;
        var last = Math.Min(Math.Max(triggered, _highest + 1), MostPictures);
        for (int passed = 0, tries = 0; passed < last && tries < MostTriesInLook; passed++)
        {
            _tried = _tried % last + 1;
            if (!_isListed[_tried])
            {
                tries++;
                ListIfWhole(_tried);
            }
        }
    }

    public Verdict Open(LinkName name, bool mayAllocate, out long bytes)
    {
        var text = TextOf(name);
        var isListing = text.SequenceEqual(_listingName);
        var picture = default(PictureName);
        var file = !isListing && PictureName.TryRead(text[_prefix.Length..], out picture) ? Open(picture) : null;
        bytes = file?.Length ?? _listingBytes;
        if (file is null && !isListing)
        {
            return Verdict.NoSuchFile;
        }

        _file?.Dispose();
        (_file, _isPicture) = (file, picture.Format is not null);
        return Verdict.Accepted;
    }

    public int Read(long offset, Span<byte> into)
    {
        if (_file is { } file)
        {
            _reads += _isPicture ? 1 : 0;
            return file.Read(offset, into);
        }

        _listing.AsSpan((int)offset, into.Length).CopyTo(into);
        return into.Length;
    }

    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
    }

    private static ReadOnlySpan<byte> TextOf(in LinkName name) => ((ReadOnlySpan<byte>)name).TrimEnd((byte)0);

    private void ListIfWhole(int number)
    {
        PictureName png = new(number, PictureFormat.Png), jpg = new(number, PictureFormat.Jpg);
        if (Has(new(number, null)) && (Has(png) ? png : Has(jpg) ? jpg : default) is { Number: > 0 } name)
        {
            _listingBytes += name.Write(_listing.AsSpan(_listingBytes));
            _listing[_listingBytes++] = (byte)'\n';
            (_isListed[number], _highest, _count) = (true, Math.Max(_highest, number), _count + 1);
        }
    }

    private bool Has(PictureName name)
    {
        var file = Open(name);
        file?.Dispose();
        return file.HasValue;
    }

    private RawFile? Open(PictureName name)
    {
        var end = _folderBytes + name.Write(_path.AsSpan(_folderBytes));
        _path[end] = 0;
        return RawFile.Open(_path.AsSpan(0, end + 1));
    }
}
