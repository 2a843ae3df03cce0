using System.IO.Hashing;
using System.Net;
using LunaFsw.GroundLink.Protocol;

namespace LunaFsw.GroundLink;

/// <summary>
/// Sends one file at a time, a piece at each call. A file is served as long as it was when it was opened, so a log that grows
/// can be resumed.
/// </summary>
/// <param name="fetcher">Room for the address of whoever asked.</param>
internal sealed class FileSender(IFileSource source, SocketAddress fetcher)
{
    private readonly byte[] _buffer = new byte[1 << 19];
    private readonly Crc32 _crc = new();
    private LinkName _name;
    private ulong _counter;
    private long _totalBytes;
    private long _summedBytes;
    private long _offset;
    private long _end;

    public bool IsSending { get; private set; }

    public SocketAddress Fetcher => fetcher;

    /// <summary>Replaces the request before it.</summary>
    public Verdict Begin(in LinkCommand fetch, ulong counter, SocketAddress sender, bool mayAllocate)
    {
        var resumes = fetch.Offset > 0 && fetch.Offset <= _totalBytes && fetch.Name.Equals(_name);
        if (!resumes)
        {
            if (source.Open(fetch.Name, mayAllocate, out var bytes) is not Verdict.Accepted and var refusal)
            {
                return refusal;
            }

            _crc.Reset();
            (_name, _totalBytes, _summedBytes) = (fetch.Name, bytes, 0);
        }

        (_counter, _offset, IsSending) = (counter, Math.Min(fetch.Offset, _totalBytes), true);
        _end = Math.Min(_offset + fetch.Length, _totalBytes);
        sender.Buffer.CopyTo(fetcher.Buffer);
        return Verdict.Accepted;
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

    private bool TryRead(long offset, long bytes, out ReadOnlySpan<byte> data)
    {
        data = _buffer.AsSpan(0, source.Read(offset, _buffer.AsSpan(0, (int)bytes)));
        if (data.Length < bytes)
        {
            (_name, IsSending) = (default, false);
        }

        return data.Length == bytes;
    }
}
