using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Simulation;

/// <summary>One channel of a log: a row for each message, and the columns that <c>luna export</c> writes.</summary>
public sealed class LogTable
{
    private readonly Channel _channel;
    private readonly List<ulong[]> _rows;
    private readonly string[] _names;

    internal LogTable(Channel channel, List<ulong[]> rows, string[] losses) =>
        (_channel, _rows, _names, Losses) = (channel, rows, [.. channel.Fields.Select(column => column.Name)], losses);

    /// <summary>The number of messages.</summary>
    public int RowCount => _rows.Count;

    /// <summary>The columns. The first is <c>time_us</c>, from power-on.</summary>
    public IReadOnlyList<string> FieldNames => _names.AsReadOnly();

    /// <summary>What the log lacks, a sentence for each loss. Empty for a sound log.</summary>
    public IReadOnlyList<string> Losses { get; }

    /// <summary>A column of quantities. A flag is 0 or 1, and a choice is its number.</summary>
    /// <param name="field">One of <see cref="FieldNames"/>.</param>
    /// <exception cref="ArgumentException">The channel has no such field, or it is a text or a digest.</exception>
    public double[] Numbers(string field)
    {
        var index = IndexOf(field);
        return _channel.Fields[index].Type switch
        {
            FieldType.Text or FieldType.Fixed64 =>
                throw new ArgumentException($"'{field}' is no quantity; read it with {nameof(Texts)}.", nameof(field)),
            FieldType.Double => [.. _rows.Select(row => BitConverter.UInt64BitsToDouble(row[index]))],
            _ => [.. _rows.Select(row => (double)(long)row[index])],
        };
    }

    /// <summary>Any column as text. A choice is its name, such as <c>flying</c>.</summary>
    /// <param name="field">One of <see cref="FieldNames"/>.</param>
    /// <exception cref="ArgumentException">The channel has no such field.</exception>
    public string[] Texts(string field)
    {
        var index = IndexOf(field);
        return [.. _rows.Select(row => _channel.Format(index, row))];
    }

    private int IndexOf(string field) => Array.IndexOf(_names, field) is >= 0 and var index
        ? index
        : throw new ArgumentException($"{_channel.Name} has no '{field}'. Its fields are {string.Join(", ", _names)}.", nameof(field));
}
