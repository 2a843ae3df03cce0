using System.Buffers.Binary;
using System.IO.Hashing;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>Gathers the messages of one chunk, and lays out its head and its indexes.</summary>
internal sealed class ChunkBuilder
{
    /// <summary>Damage costs a whole chunk, so chunks are small.</summary>
    public const int CapacityBytes = 256 << 10;

    private const int MessageHeadBytes = McapFormat.PrefixBytes + McapFormat.MessageFieldBytes;
    private const int IndexHeadBytes = McapFormat.PrefixBytes + 2 + 4;
    private const int IndexEntryBytes = 8 + 8;
    private const int MaxMessages = CapacityBytes / MessageHeadBytes;
    private const int Slots = McapWriter.MaxChannels + 1;

    private readonly RecordBuffer _records = new(CapacityBytes);
    private readonly RecordBuffer _head = new();
    private readonly byte[] _indexes = new byte[(MaxMessages * IndexEntryBytes) + (Slots * IndexHeadBytes)];
    private readonly (ushort Channel, int Offset, ulong TimeNs)[] _messages = new (ushort, int, ulong)[MaxMessages];
    private readonly int[] _countOf = new int[Slots];
    private readonly int[] _nextEntryOf = new int[Slots];
    private int _count;
    private int _highestChannel;

    public bool IsEmpty => _count == 0;

    public ulong StartNs { get; private set; } = ulong.MaxValue;

    public ulong EndNs { get; private set; }

    public ReadOnlySpan<byte> Records => _records.Written;

    public bool HasRoomFor(int dataBytes) => _records.Length + MessageHeadBytes + dataBytes <= CapacityBytes;

    public void Add(ushort channel, uint sequence, ulong timeNs, ReadOnlySpan<byte> data)
    {
        _messages[_count++] = (channel, _records.Length, timeNs);
        _countOf[channel]++;
        _highestChannel = Math.Max(_highestChannel, channel);
        (StartNs, EndNs) = (Math.Min(StartNs, timeNs), Math.Max(EndNs, timeNs));
        _records.Begin(Opcode.Message).U16(channel).U32(sequence).U64(timeNs).U64(timeNs).Raw(data).End();
    }

    /// <summary>The chunk record, up to where <see cref="Records"/> follow.</summary>
    public ReadOnlySpan<byte> Head()
    {
        var size = (ulong)_records.Length;
        _head.Clear();
        _head.Begin(Opcode.Chunk).U64(StartNs).U64(EndNs).U64(size).U32(Crc32.HashToUInt32(Records)).Text("").U64(size);
        return _head.End(_records.Length);
    }

    /// <summary>One message index record for each channel in the chunk.</summary>
    /// <param name="fileOffset">Where they will stand in the file.</param>
    /// <param name="offsets">Takes each channel's number and the place of its record.</param>
    public ReadOnlySpan<byte> MessageIndexes(ulong fileOffset, RecordBuffer offsets)
    {
        var length = 0;
        for (ushort channel = 1; channel <= _highestChannel; channel++)
        {
            if (_countOf[channel] > 0)
            {
                var entryBytes = _countOf[channel] * IndexEntryBytes;
                offsets.U16(channel).U64(fileOffset + (ulong)length);
                _head.Clear();
                _head.Begin(Opcode.MessageIndex).U16(channel).U32((uint)entryBytes).End(entryBytes).CopyTo(_indexes.AsSpan(length));
                _nextEntryOf[channel] = length + IndexHeadBytes;
                length += IndexHeadBytes + entryBytes;
            }
        }

        foreach (var (channel, offset, timeNs) in _messages.AsSpan(0, _count))
        {
            var entry = _indexes.AsSpan(_nextEntryOf[channel]);
            BinaryPrimitives.WriteUInt64LittleEndian(entry, timeNs);
            BinaryPrimitives.WriteInt64LittleEndian(entry[8..], offset);
            _nextEntryOf[channel] += IndexEntryBytes;
        }

        return _indexes.AsSpan(0, length);
    }

    public void Clear()
    {
        _records.Clear();
        Array.Clear(_countOf, 0, _highestChannel + 1);
        (_count, _highestChannel, StartNs, EndNs) = (0, 0, ulong.MaxValue, 0);
    }
}
