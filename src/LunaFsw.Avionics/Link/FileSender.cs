using System.IO.Hashing;
using System.Text;
using LunaFsw.Missions;
using LunaFsw.Telemetry.Link;
using Microsoft.Win32.SafeHandles;

namespace LunaFsw.Avionics.Link;

/// <summary>
/// Sends one file at a time, a piece at each call. A file is served as long as it was when it was opened, so a log that grows
/// can be resumed. Only opening allocates.
/// </summary>
internal sealed class FileSender(FlightFolder folder, MissionSources sources) : IDisposable
{
    private readonly LinkName _missionName = LinkName.Of(LinkName.Mission);
    private readonly LinkName _vehicleName = LinkName.Of(LinkName.Vehicle);
    private readonly LinkName _listingName = LinkName.Of(LinkName.Listing);
    private readonly byte[] _mission = Encoding.UTF8.GetBytes(sources.MissionText);
    private readonly byte[] _vehicle = Encoding.UTF8.GetBytes(sources.VehicleText);
    private readonly byte[] _buffer = new byte[1 << 19];
    private readonly Crc32 _crc = new();
    private SafeFileHandle? _file;
    private byte[] _text = [];
    private LinkName _name;
    private ulong _counter;
    private long _totalBytes;
    private long _summedBytes;
    private long _offset;
    private long _end;

    public bool IsSending { get; private set; }

    /// <summary>Replaces the request before it.</summary>
    public Verdict Begin(in LinkCommand fetch, ulong counter, bool mayAllocate)
    {
        var resumes = fetch.Offset > 0 && fetch.Offset <= _totalBytes && fetch.Name.Equals(_name);
        var verdict = resumes ? Verdict.Accepted : Open(fetch.Name, mayAllocate);
        if (verdict == Verdict.Accepted)
        {
            (_counter, _offset, IsSending) = (counter, Math.Min(fetch.Offset, _totalBytes), true);
            _end = Math.Min(_offset + fetch.Length, _totalBytes);
        }

        return verdict;
    }

    /// <returns>False while the checksum is being worked out, a slice at each call, or if the file can no longer be read.</returns>
    public bool TryNext(long timeUs, out FilePiece piece, out ReadOnlySpan<byte> data)
    {
        piece = default;
        if (_summedBytes < _totalBytes)
        {
            if (TryRead(_summedBytes, Math.Min(_buffer.Length, _totalBytes - _summedBytes), out data))
            {
                _crc.Append(data);
                _summedBytes += data.Length;
            }

            return false;
        }

        if (!TryRead(_offset, Math.Min(FilePiece.MaxDataBytes, _end - _offset), out data))
        {
            return false;
        }

        piece = new(timeUs, _counter, (uint)_offset, (uint)_totalBytes, _crc.GetCurrentHashAsUInt32());
        _offset += data.Length;
        IsSending = _offset < _end;
        return true;
    }

    public void Dispose() => _file?.Dispose();

    private Verdict Open(LinkName name, bool mayAllocate)
    {
        if (name.Equals(_missionName) || name.Equals(_vehicleName))
        {
            return Hold(name, name.Equals(_missionName) ? _mission : _vehicle);
        }

        try
        {
            // A pipe or a device has no length either, and opening one might never return.
            return !mayAllocate ? Verdict.WrongMode
                : name.Equals(_listingName) ? Hold(name, folder.Listing())
                : folder.Find(name) switch
                {
                    null => Verdict.NoSuchFile,
                    { Length: 0 } => Hold(name, []),
                    { Length: > uint.MaxValue } => Verdict.Refused,
                    var file => Hold(name, [], File.OpenHandle(file.FullName, share: FileShare.ReadWrite | FileShare.Delete), file.Length),
                };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Verdict.NoSuchFile;
        }
    }

    private Verdict Hold(LinkName name, byte[] text, SafeFileHandle? file = null, long fileBytes = 0)
    {
        _file?.Dispose();
        _crc.Reset();
        (_name, _text, _file, _totalBytes, _summedBytes) = (name, text, file, file is null ? text.Length : fileBytes, 0);
        return Verdict.Accepted;
    }

    private bool TryRead(long offset, long bytes, out ReadOnlySpan<byte> data)
    {
        try
        {
            data = _file is null
                ? _text.AsSpan((int)offset, (int)bytes)
                : _buffer.AsSpan(0, RandomAccess.Read(_file, _buffer.AsSpan(0, (int)bytes), offset));
        }
        catch (IOException)
        {
            data = default;
        }

        if (data.Length < bytes)
        {
            (_name, IsSending) = (default, false);
        }

        return data.Length == bytes;
    }
}
