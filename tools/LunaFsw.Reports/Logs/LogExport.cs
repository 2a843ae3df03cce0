using System.Text;
using LunaFsw.Simulation.Output;
using LunaFsw.Telemetry.Dictionary;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Reports.Logs;

/// <summary>One CSV file for each channel, with every number in full.</summary>
internal sealed class LogExport : IDisposable
{
    private const int BufferChars = 1 << 16;

    private readonly Channel _channel;
    private readonly StreamWriter _file;
    private readonly ulong[] _values;
    private long _rows;

    private LogExport(Channel channel, OutputFolder folder)
    {
        (_channel, _values) = (channel, new ulong[channel.Fields.Count]);
        _file = new(folder.Create(FileNameOf(channel)), new UTF8Encoding(false), BufferChars);
        _file.Write(string.Join(',', channel.Fields.Select(field => field.Name)) + '\n');
    }

    /// <returns>The rows of each file, and what could not be exported.</returns>
    /// <exception cref="OutputException">The folder cannot be written to.</exception>
    public static (IReadOnlyList<(string Path, long Rows)> Files, IReadOnlyList<string> Warnings) Write(LogReader log, string path)
    {
        var channels = Channels.All(log.ValveNames);
        using var folder = OutputFolder.At(path, [.. channels.Select(FileNameOf)]);
        var sheets = channels.ToDictionary(channel => channel.Topic, channel => new LogExport(channel, folder));
        SortedSet<string> unknown = new(StringComparer.Ordinal);
        OutputException.Guard(path, () =>
        {
            try
            {
                foreach (var message in log.Messages())
                {
                    if (!sheets.TryGetValue(message.Channel.Topic, out var sheet))
                    {
                        unknown.Add(message.Channel.Topic);
                    }
                    else if (log.TryDecodeBits(message, sheet._channel, sheet._values))
                    {
                        sheet.WriteRow();
                    }
                }
            }
            finally
            {
                sheets.Values.ToList().ForEach(sheet => sheet.Dispose());
            }
        });
        folder.Commit();
        return (
            [.. channels.Select(channel => (folder.PathOf(FileNameOf(channel)), sheets[channel.Topic]._rows))],
            [.. log.Losses(), .. unknown.Select(topic => $"This release does not know the channel {topic}, and has not exported it.")]);
    }

    public void Dispose() => _file.Dispose();

    private static string FileNameOf(Channel channel) => $"{channel.Name}.csv";

    private void WriteRow()
    {
        for (var i = 0; i < _values.Length; i++)
        {
            // A spreadsheet takes -Infinity for a formula, as it does any text that starts so.
            var cell = _channel.Format(i, _values);
            _file.Write(_channel.Fields[i].Type == FieldType.Text || cell is ['-', not (>= '0' and <= '9'), ..] ? Csv.Text(cell) : cell);
            _file.Write(i + 1 < _values.Length ? ',' : '\n');
        }

        _rows++;
    }
}
