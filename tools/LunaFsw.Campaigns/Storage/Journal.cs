using System.Text.Json;
using LunaFsw.Campaigns.Runs;
using LunaFsw.Missions;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Campaigns.Storage;

/// <summary>
/// The finished runs of a folder, one JSON line each, in the order that they finished. No run is stored a <see cref="Window"/>
/// or more ahead of one that is missing, so resuming and sorting need memory for that many at most. Runs count from 0 in the folder.
/// </summary>
internal sealed class Journal : IDisposable
{
    public const string FileName = "runs.jsonl";
    public const int Window = 4096;

    private const int MaxLineBytes = 1 << 16;

    private readonly string path;
    private readonly HashSet<int> ahead = [];
    private int firstMissing;
    private long wholeLinesBytes;
    private FileStream? appending;

    /// <summary>Reads what is there, and changes nothing. A last line that was cut off does not count.</summary>
    /// <exception cref="InputException">Another line is damaged.</exception>
    public Journal(string folder, Manifest manifest)
    {
        (path, FirstSeed, Size) = (Path.Join(folder, FileName), manifest.FirstSeed, manifest.Size);
        foreach (var (run, endBytes) in ReadLines())
        {
            if (run is null || run.Seed - FirstSeed >= (ulong)Size || Has(IndexOf(run)) || !HasRoomFor(IndexOf(run)))
            {
                throw new InputException(
                    new(path, Count + 1), "is damaged; delete this line and those after it, and run the campaign again to fly them");
            }

            Mark(run, endBytes);
        }
    }

    public ulong FirstSeed { get; }

    /// <summary>How many runs it holds when it is complete.</summary>
    public int Size { get; }

    public int Count => firstMissing + ahead.Count;

    public bool IsComplete => Count == Size;

    public bool Has(int index) => index < firstMissing || ahead.Contains(index);

    public bool HasRoomFor(int index) => index - firstMissing < Window;

    public int IndexOf(RunResult run) => (int)(run.Seed - FirstSeed);

    /// <summary>The operating system has the run when this returns. Only the holder of the folder's lock may call it.</summary>
    public void Append(RunResult run) => OutputException.Guard(path, () =>
    {
        if (appending is null)
        {
            appending = new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
            appending.SetLength(wholeLinesBytes);
        }

        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(run, StoredJson.Default.RunResult), (byte)'\n'];
        appending.Position = wholeLinesBytes;
        appending.Write(line);
        Mark(run, wholeLinesBytes + line.Length);
    });

    public IEnumerable<RunResult> InSeedOrder()
    {
        Dictionary<ulong, RunResult> early = [];
        var seed = FirstSeed;
        foreach (var (run, _) in ReadLines())
        {
            early.Add(run!.Seed, run);
            for (; early.Remove(seed, out var due); seed++)
            {
                yield return due;
            }
        }
    }

    public void Dispose() => appending?.Dispose();

    private static RunResult? Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            // An editor may add a byte order mark when a damaged line is deleted.
            var mark = "\uFEFF"u8;
            var run = JsonSerializer.Deserialize(line.StartsWith(mark) ? line[mark.Length..] : line, StoredJson.Default.RunResult);
            var isWhole = run?.Draws.Count == DrawnDispersions.All.Count && (run.Flaws is null || run.Flaws.Count == DrawnFlaws.All.Count);
            return isWhole && Enum.IsDefined(run!.Outcome) ? run : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void Mark(RunResult run, long endBytes)
    {
        wholeLinesBytes = endBytes;
        ahead.Add(IndexOf(run));
        while (ahead.Remove(firstMissing))
        {
            firstMissing++;
        }
    }

    private IEnumerable<(RunResult? Run, long EndBytes)> ReadLines()
    {
        using var file = OpenToRead();
        var (line, length) = (new byte[MaxLineBytes], 0);
        for (int next; (next = file.ReadByte()) >= 0;)
        {
            if (next == '\n')
            {
                yield return (Parse(line.AsSpan(0, length)), file.Position);
                length = 0;
            }
            else if (length < line.Length)
            {
                line[length++] = (byte)next;
            }
        }
    }

    private Stream OpenToRead()
    {
        try
        {
            return File.Exists(path)
                ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, MaxLineBytes)
                : Stream.Null;
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(path), $"cannot be read. {cause.Message}");
        }
    }
}
