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

    private readonly Stream stream;
    private readonly Crc32 crc = new();
    private readonly ChunkBuilder chunk = new();
    private readonly RecordBuffer scratch = new(MaxChannels * (2 + 8));
    private readonly RecordBuffer schemas = new();
    private readonly RecordBuffer channels = new();
    private readonly RecordBuffer attachmentIndexes = new();
    private readonly RecordBuffer metadataIndexes = new();
    private readonly RecordBuffer chunkIndexes;
    private readonly ulong[] messagesOn = new ulong[MaxChannels + 1];
    private ushort schemaCount;
    private ushort channelCount;
    private uint attachmentCount;
    private uint metadataCount;
    private uint chunkCount;
    private ulong startNs = ulong.MaxValue;
    private ulong endNs;
    private ulong position;
    private bool finished;

    /// <param name="indexBytes">The memory set aside for the index of chunks; see <see cref="IsIndexed"/>.</param>
    public McapWriter(Stream stream, string library, int indexBytes = DefaultIndexBytes)
    {
        this.stream = stream;
        chunkIndexes = new(indexBytes);
        Put(McapFormat.Magic);
        Put(Begin(Opcode.Header).Text("").Text(library).End());
    }

    public ulong MessageCount { get; private set; }

    /// <summary>False once the index is full. No message is lost, but the file gets no chunk index, so viewers cannot seek in it.</summary>
    public bool IsIndexed { get; private set; } = true;

    public ushort AddSchema(string name, string encoding, ReadOnlySpan<byte> data)
    {
        var id = checked(++schemaCount);
        Put(schemas.Begin(Opcode.Schema).U16(id).Text(name).Text(encoding).Prefixed(data).End());
        return id;
    }

    /// <param name="schemaId">0 for a channel without a schema.</param>
    public ushort AddChannel(ushort schemaId, string topic, string messageEncoding)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(schemaId, schemaCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channelCount, MaxChannels);
        Put(channels.Begin(Opcode.Channel).U16(++channelCount).U16(schemaId).Text(topic).Text(messageEncoding).Prefixed([]).End());
        return channelCount;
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
        metadataIndexes.Begin(Opcode.MetadataIndex).U64(position).U64((ulong)record.Length).Text(name).End();
        metadataCount++;
        Put(record);
    }

    public void AddAttachment(string name, string mediaType, ReadOnlySpan<byte> data)
    {
        EndChunk();
        Begin(Opcode.Attachment).U64(0).U64(0).Text(name).Text(mediaType).U64((ulong)data.Length).Raw(data);
        var record = scratch.U32(Crc32.HashToUInt32(scratch.Fields)).End();
        attachmentIndexes.Begin(Opcode.AttachmentIndex).U64(position).U64((ulong)record.Length).U64(0).U64(0);
        attachmentIndexes.U64((ulong)data.Length).Text(name).Text(mediaType).End();
        attachmentCount++;
        Put(record);
    }

    public void WriteMessage(ushort channelId, ulong logTimeNs, ReadOnlySpan<byte> data)
    {
        ObjectDisposedException.ThrowIf(finished, this);
        ArgumentOutOfRangeException.ThrowIfZero(channelId);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channelId, channelCount);
        if (!chunk.HasRoomFor(data.Length))
        {
            EndChunk();
        }

        chunk.Add(channelId, (uint)messagesOn[channelId]++, logTimeNs, data);
        MessageCount++;
    }

    /// <summary>Ends the chunk and hands it to the stream. Syncing the disk is for the caller.</summary>
    public void Flush()
    {
        EndChunk();
        stream.Flush();
    }

    /// <summary>Writes the summary and the footer. Nothing can be added afterwards.</summary>
    public void Finish()
    {
        EndChunk();
        Put(Begin(Opcode.DataEnd).U32(crc.GetCurrentHashAsUInt32()).End());
        crc.Reset();
        var summaryStart = position;
        var groups = new RecordBuffer();
        PutGroup(Opcode.Schema, schemas.Written, groups);
        PutGroup(Opcode.Channel, channels.Written, groups);
        PutGroup(Opcode.Statistics, Statistics(), groups);
        PutGroup(Opcode.ChunkIndex, IsIndexed ? chunkIndexes.Written : [], groups);
        PutGroup(Opcode.AttachmentIndex, attachmentIndexes.Written, groups);
        PutGroup(Opcode.MetadataIndex, metadataIndexes.Written, groups);
        var groupsStart = position;
        Put(groups.Written);
        Put(Begin(Opcode.Footer).U64(summaryStart).U64(groupsStart).End(bytesToFollow: sizeof(uint)));
        scratch.Clear();
        Put(scratch.U32(crc.GetCurrentHashAsUInt32()).Raw(McapFormat.Magic).Written);
        finished = true;
        stream.Flush();
    }

    private void EndChunk()
    {
        if (chunk.IsEmpty)
        {
            return;
        }

        var chunkStart = position;
        Put(chunk.Head());
        Put(chunk.Records);
        var chunkBytes = position - chunkStart;
        scratch.Clear();
        var indexes = chunk.MessageIndexes(position, offsets: scratch);
        Put(indexes);

        // An index that left chunks out would hide them from every reader that trusts it.
        IsIndexed &= chunkIndexes.Room >= ChunkIndexFixedBytes + scratch.Length;
        if (IsIndexed)
        {
            var size = (ulong)chunk.Records.Length;
            chunkIndexes.Begin(Opcode.ChunkIndex).U64(chunk.StartNs).U64(chunk.EndNs).U64(chunkStart).U64(chunkBytes);
            chunkIndexes.Prefixed(scratch.Written).U64((ulong)indexes.Length).Text("").U64(size).U64(size).End();
        }

        (startNs, endNs) = (Math.Min(startNs, chunk.StartNs), Math.Max(endNs, chunk.EndNs));
        chunkCount++;
        chunk.Clear();
    }

    private ReadOnlySpan<byte> Statistics()
    {
        Begin(Opcode.Statistics).U64(MessageCount).U16(schemaCount).U32(channelCount).U32(attachmentCount).U32(metadataCount);
        scratch.U32(chunkCount).U64(Math.Min(startNs, endNs)).U64(endNs).U32(channelCount * (2u + 8u));
        for (ushort channel = 1; channel <= channelCount; channel++)
        {
            scratch.U16(channel).U64(messagesOn[channel]);
        }

        return scratch.End();
    }

    private void PutGroup(Opcode opcode, ReadOnlySpan<byte> records, RecordBuffer groups)
    {
        if (!records.IsEmpty)
        {
            groups.Begin(Opcode.SummaryOffset).U8((byte)opcode).U64(position).U64((ulong)records.Length).End();
            Put(records);
        }
    }

    private RecordBuffer Begin(Opcode opcode)
    {
        scratch.Clear();
        return scratch.Begin(opcode);
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        ObjectDisposedException.ThrowIf(finished, this);
        stream.Write(bytes);
        crc.Append(bytes);
        position += (ulong)bytes.Length;
    }
}
