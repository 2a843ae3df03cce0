using LunaFsw.Missions;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Onboard.Hosting;

/// <summary>Where one run's files go. No earlier log is ever overwritten.</summary>
internal static class RunFolder
{
    /// <param name="given">The folder asked for; if null, a new one under <paramref name="logDir"/>, named for the time.</param>
    public static (string Folder, FileStream Log) Create(string? given, string logDir, DateTimeOffset now)
    {
        var folder = given ?? Unused(Path.Combine(logDir, $"{now:yyyyMMdd-HHmmss}"), "");
        try
        {
            var path = Path.Combine(Directory.CreateDirectory(folder).FullName, LogFormat.FileName);
            if (File.Exists(path))
            {
                File.Move(path, Unused(Path.ChangeExtension(path, null), Path.GetExtension(path)));
            }

            return (folder, new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{folder}: the log cannot be written there ({failure.Message.TrimEnd('.')}); change log_dir or --out");
        }
    }

    private static string Unused(string stem, string extension) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(count => count == 1 ? stem + extension : $"{stem}-{count}{extension}")
        .First(path => !Path.Exists(path));
}
