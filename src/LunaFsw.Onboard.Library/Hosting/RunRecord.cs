using LunaFsw.Missions.Text;

namespace LunaFsw.Onboard.Hosting;

/// <summary>A file that outlives a run which ends badly, so that the next can say why it is there. It is advice: it never throws.</summary>
internal sealed class RunRecord(string folder)
{
    private const string Unfinished = "it was killed, or the board reset or lost power";

    private readonly string _path = Path.Combine(folder, "last-run.txt");

    /// <summary>Null if the last run ended as it should, or there was none.</summary>
    public string? WhyLastEnded
    {
        get
        {
            string? why = null;
            Attempt(() => why = File.Exists(_path) ? Printable.Escape(File.ReadLines(_path).FirstOrDefault() ?? Unfinished) : null);
            return why;
        }
    }

    public void Begin() => Note(Unfinished);

    public void Note(string why) => Attempt(() =>
    {
        // The service and the users of its group share the folder, but may not write to each other's files.
        File.Delete(_path);
        using var file = File.Create(_path);
        file.Write(System.Text.Encoding.UTF8.GetBytes(why + "\n"));
        file.Flush(flushToDisk: true);
    });

    /// <summary>For what the service manager saw of a run that could not speak for itself.</summary>
    public void Explain(string why)
    {
        if (WhyLastEnded == Unfinished)
        {
            Note(why);
        }
    }

    public void Clear() => Attempt(() => File.Delete(_path));

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
        }
    }
}
