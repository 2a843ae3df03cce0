using System.IO.Hashing;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>
/// Writes an indexed MCAP file of uncompressed, checksummed chunks, front to back, without seeking. The stream stays the caller's.
/// <see cref="WriteMessage"/> and <see cref="Flush"/> allocate nothing, so long as each message fits in a chunk.
/// </summary>
internal sealed class McapWriter
{
    public const int MaxChannels = 1024;

    /// <summary>A chunk of ten channels takes 173 bytes of this: over six hours at one chunk a second.</summary>
    private const int DefaultIndexBytes = 4 << 20;

    private const int ChunkIndexFixedBytes = McapFormat.PrefixBytes + (4 * 8) + 4 + 8 + 4 + (2 * 8);

    private readonly Stream _stream;
    private readonly Crc32 _crc = new();
    private readonly ChunkBuilder _chunk = new();
    private readonly RecordBuffer _scratch = new(MaxChannels * (2 + 8));
    private readonly RecordBuffer _schemas = new();
    private readonly RecordBuffer _channels = new();
    private readonly RecordBuffer _attachmentIndexes = new();
    private readonly RecordBuffer _metadataIndexes = new();
    private readonly RecordBuffer _chunkIndexes;
    private readonly ulong[] _messagesOn = new ulong[MaxChannels + 1];
    private ushort _schemaCount;
    private ushort _channelCount;
    private uint _attachmentCount;
    private uint _metadataCount;
    private uint _chunkCount;
    private ulong _startNs = ulong.MaxValue;
    private ulong _endNs;
    private ulong _position;
    private bool _finished;

    /// <param name="indexBytes">The memory set aside for the index of chunks; see <see cref="IsIndexed"/>.</param>
    public McapWriter(Stream stream, string library, int indexBytes = DefaultIndexBytes)
    {
        _stream = stream;
        _chunkIndexes = new(indexBytes);
        Put(McapFormat.Magic);
        Put(Begin(Opcode.Header).Text("").Text(library).End());
    }

    public ulong MessageCount { get; private set; }

    /// <summary>False once the index is full. No message is lost, but the file gets no chunk index, so viewers cannot seek in it.</summary>
    public bool IsIndexed { get; private set; } = true;

    public ushort AddSchema(string name, string encoding, ReadOnlySpan<byte> data)
    {
        var id = checked(++_schemaCount);
        Put(_schemas.Begin(Opcode.Schema).U16(id).Text(name).Text(encoding).Prefixed(data).End());
        return id;
    }

    /// <param name="schemaId">0 for a channel without a schema.</param>
    public ushort AddChannel(ushort schemaId, string topic, string messageEncoding)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(schemaId, _schemaCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(_channelCount, MaxChannels);
        Put(_channels.Begin(Opcode.Channel).U16(++_channelCount).U16(schemaId).Text(topic).Text(messageEncoding).Prefixed([]).End());
        return _channelCount;
    }

    public void AddMetadata(string name, IReadOnlyDictionary<string, string> values)
    {
        EndChunk();
        var map = new RecordBuffer();
        foreach (var (key, value) in values)
        {
            map.Text(key).Text(value);
        }

        var record = Begin(Opcode.Metadata).Text(name).Prefixed(map.Written).End();
        _metadataIndexes.Begin(Opcode.MetadataIndex).U64(_position).U64((ulong)record.Length).Text(name).End();
        _metadataCount++;
        Put(record);
    }

    public void AddAttachment(string name, string mediaType, ReadOnlySpan<byte> data)
    {
        EndChunk();
        Begin(Opcode.Attachment).U64(0).U64(0).Text(name).Text(mediaType).U64((ulong)data.Length).Raw(data);
        var record = _scratch.U32(Crc32.HashToUInt32(_scratch.Fields)).End();
        _attachmentIndexes.Begin(Opcode.AttachmentIndex).U64(_position).U64((ulong)record.Length).U64(0).U64(0);
        _attachmentIndexes.U64((ulong)data.Length).Text(name).Text(mediaType).End();
        _attachmentCount++;
        Put(record);
    }

    public void WriteMessage(ushort channelId, ulong logTimeNs, ReadOnlySpan<byte> data)
    {
        ObjectDisposedException.ThrowIf(_finished, this);
        ArgumentOutOfRangeException.ThrowIfZero(channelId);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channelId, _channelCount);
        if (!_chunk.HasRoomFor(data.Length))
        {
            EndChunk();
        }

        _chunk.Add(channelId, (uint)_messagesOn[channelId]++, logTimeNs, data);
        MessageCount++;
    }

    /// <summary>Ends the chunk and hands it to the stream. Syncing the disk is for the caller.</summary>
    public void Flush()
    {
        EndChunk();
        _stream.Flush();
    }

    /// <summary>Writes the summary and the footer. Nothing can be added afterwards.</summary>
    public void Finish()
    {
        EndChunk();
        Put(Begin(Opcode.DataEnd).U32(_crc.GetCurrentHashAsUInt32()).End());
        _crc.Reset();
        var summaryStart = _position;
        var groups = new RecordBuffer();
        PutGroup(Opcode.Schema, _schemas.Written, groups);
        PutGroup(Opcode.Channel, _channels.Written, groups);
        PutGroup(Opcode.Statistics, Statistics(), groups);
        PutGroup(Opcode.ChunkIndex, IsIndexed ? _chunkIndexes.Written : [], groups);
        PutGroup(Opcode.AttachmentIndex, _attachmentIndexes.Written, groups);
        PutGroup(Opcode.MetadataIndex, _metadataIndexes.Written, groups);
        var groupsStart = _position;
        Put(groups.Written);
        Put(Begin(Opcode.Footer).U64(summaryStart).U64(groupsStart).End(bytesToFollow: sizeof(uint)));
        _scratch.Clear();
        Put(_scratch.U32(_crc.GetCurrentHashAsUInt32()).Raw(McapFormat.Magic).Written);
        _finished = true;
        _stream.Flush();
    }

    private void EndChunk()
    {
        if (_chunk.IsEmpty)
        {
            return;
        }

        var chunkStart = _position;
        Put(_chunk.Head());
        Put(_chunk.Records);
        var chunkBytes = _position - chunkStart;
        _scratch.Clear();
        var indexes = _chunk.MessageIndexes(_position, offsets: _scratch);
        Put(indexes);

        // An index that left chunks out would hide them from every reader that trusts it.
        IsIndexed &= _chunkIndexes.Room >= ChunkIndexFixedBytes + _scratch.Length;
        if (IsIndexed)
        {
            var size = (ulong)_chunk.Records.Length;
            _chunkIndexes.Begin(Opcode.ChunkIndex).U64(_chunk.StartNs).U64(_chunk.EndNs).U64(chunkStart).U64(chunkBytes);
            _chunkIndexes.Prefixed(_scratch.Written).U64((ulong)indexes.Length).Text("").U64(size).U64(size).End();
        }

        (_startNs, _endNs) = (Math.Min(_startNs, _chunk.StartNs), Math.Max(_endNs, _chunk.EndNs));
        _chunkCount++;
        _chunk.Clear();
    }

    private ReadOnlySpan<byte> Statistics()
    {
        Begin(Opcode.Statistics).U64(MessageCount).U16(_schemaCount).U32(_channelCount).U32(_attachmentCount).U32(_metadataCount);
        _scratch.U32(_chunkCount).U64(Math.Min(_startNs, _endNs)).U64(_endNs).U32(_channelCount * (2u + 8u));
        for (ushort channel = 1; channel <= _channelCount; channel++)
        {
            _scratch.U16(channel).U64(_messagesOn[channel]);
        }

        return _scratch.End();
    }

    private void PutGroup(Opcode opcode, ReadOnlySpan<byte> records, RecordBuffer groups)
    {
        if (!records.IsEmpty)
        {
            groups.Begin(Opcode.SummaryOffset).U8((byte)opcode).U64(_position).U64((ulong)records.Length).End();
            Put(records);
        }
    }

    private RecordBuffer Begin(Opcode opcode)
    {
        _scratch.Clear();
        return _scratch.Begin(opcode);
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        ObjectDisposedException.ThrowIf(_finished, this);
        _stream.Write(bytes);
        _crc.Append(bytes);
        _position += (ulong)bytes.Length;
    }
}
