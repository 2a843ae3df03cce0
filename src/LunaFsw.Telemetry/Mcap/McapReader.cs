using System.IO.Hashing;
using LunaFsw.Missions;

namespace LunaFsw.Telemetry.Mcap;

/// <summary>
/// Reads all that can be read of an MCAP file, whole or not, in file order, with no allocation for a message.
/// Each schema and channel comes once, ahead of its messages. A finished file gives them all first.
/// </summary>
internal sealed class McapReader : IDisposable
{
    private readonly Stream _stream;
    private readonly LossList _losses = new();
    private readonly RecordScanner _scanner;
    private readonly Dictionary<ushort, McapSchema> _schemas = [];
    private readonly Dictionary<ushort, McapChannel> _channels = [];

    /// <param name="stream">Must be able to seek. Disposing of the reader closes it.</param>
    /// <param name="name">What errors call the file.</param>
    /// <exception cref="InputException">It is empty, or not MCAP.</exception>
    public McapReader(Stream stream, string name)
    {
        _stream = stream;
        _scanner = new(new FileWindow(stream, name), name, _losses);
    }

    /// <summary>Which of the five properties below the last <see cref="Read"/> has set.</summary>
    public McapRecordKind Kind { get; private set; }

    public McapSchema Schema { get; private set; } = new(0, "", "", []);

    public McapChannel Channel { get; private set; } = new(0, null, "", "");

    public McapMetadata Metadata { get; private set; } = new("", new Dictionary<string, string>());

    public McapAttachment Attachment { get; private set; } = new("", "", []);

    public McapMessage Message { get; private set; }

    /// <summary>What wrote the file; empty until its header has been read.</summary>
    public string Library { get; private set; } = "";

    /// <summary>Complete once <see cref="Read"/> has returned false; empty for a sound file.</summary>
    public IReadOnlyList<McapLoss> Losses => _losses.All;

    /// <exception cref="InputException">The file cannot be opened, is empty or is not MCAP.</exception>
    public static McapReader Open(string path)
    {
        var file = OpenFile(path);
        try
        {
            return file.CanSeek ? new(file, path) : throw new InputException(new(path), "is a pipe or a device; save the log to a file");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Moves to the next record; false at the end.</summary>
    /// <exception cref="InputException">The file is compressed, or the disk fails.</exception>
    public bool Read()
    {
        while (_scanner.Next(out var record))
        {
            var isNew = record.Opcode switch
            {
                Opcode.Message => TakeMessage(record),
                Opcode.Schema => TakeSchema(record),
                Opcode.Channel => TakeChannel(record),
                Opcode.Metadata => TakeMetadata(record),
                Opcode.Attachment => TakeAttachment(record),
                Opcode.Header => TakeHeader(record),
                _ => false,
            };
            if (isNew)
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => _stream.Dispose();

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(new(path), cause switch
            {
                _ when Directory.Exists(path) => "is a folder; give the flight log in it, such as flight.mcap",
                FileNotFoundException or DirectoryNotFoundException => "no such file",
                _ => $"cannot be read. {cause.Message}",
            });
        }
    }

    private bool TakeMessage(in ScannedRecord record)
    {
        var fields = new FieldReader(record.Fields.Span);
        var (channelId, _, timeNs, _) = (fields.U16(), fields.U32(), fields.U64(), fields.U64());
        if (fields.RanOut || !_channels.TryGetValue(channelId, out var channel))
        {
            return Lose(record, "messages whose channel is not known");
        }

        _losses.NoteMessage(timeNs);
        (Kind, Message) = (McapRecordKind.Message, new(channel, timeNs, record.Fields[fields.Position..]));
        return true;
    }

    private bool TakeSchema(in ScannedRecord record)
    {
        var fields = new FieldReader(record.Fields.Span);
        var schema = new McapSchema(fields.U16(), fields.Text(), fields.Text(), fields.Prefixed().ToArray());
        if (fields.RanOut || schema.Id == 0)
        {
            return Lose(record, "a damaged schema");
        }

        (Kind, Schema) = (McapRecordKind.Schema, schema);
        return _schemas.TryAdd(schema.Id, schema);
    }

    private bool TakeChannel(in ScannedRecord record)
    {
        var fields = new FieldReader(record.Fields.Span);
        var channel = new McapChannel(fields.U16(), _schemas.GetValueOrDefault(fields.U16()), fields.Text(), fields.Text());
        if (fields.RanOut)
        {
            return Lose(record, "a damaged channel");
        }

        (Kind, Channel) = (McapRecordKind.Channel, channel);
        return _channels.TryAdd(channel.Id, channel);
    }

    private bool TakeMetadata(in ScannedRecord record)
    {
        var fields = new FieldReader(record.Fields.Span);
        var name = fields.Text();
        var map = new FieldReader(fields.Prefixed());
        var values = new Dictionary<string, string>();
        while (map.HasMore)
        {
            values[map.Text()] = map.Text();
        }

        (Kind, Metadata) = (McapRecordKind.Metadata, new(name, values));
        return !map.RanOut || Lose(record, "damaged metadata");
    }

    private bool TakeAttachment(in ScannedRecord record)
    {
        var fields = new FieldReader(record.Fields.Span);
        fields.Take(8 + 8);
        var attachment = new McapAttachment(fields.Text(), fields.Text(), fields.Take(fields.U64()).ToArray());
        var actualCrc = Crc32.HashToUInt32(record.Fields.Span[..fields.Position]);
        if (fields.U32() is not 0 and var crc && crc != actualCrc)
        {
            return Lose(record, "a damaged attachment, whose checksum is wrong");
        }

        (Kind, Attachment) = (McapRecordKind.Attachment, attachment);
        return true;
    }

    private bool TakeHeader(in ScannedRecord record)
    {
        var fields = new FieldReader(record.Fields.Span);
        fields.Prefixed();
        Library = fields.Text();
        return false;
    }

    private bool Lose(in ScannedRecord record, string cause)
    {
        _losses.Add(record.Start, record.End, cause);
        return false;
    }
}
