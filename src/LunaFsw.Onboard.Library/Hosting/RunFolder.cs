using LunaFsw.Flight;
using LunaFsw.Missions;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Maps;
using LunaFsw.Telemetry.Pictures;
using Serilog;

namespace LunaFsw.Onboard.Hosting;

/// <summary>Where one run's files go. No earlier log, map or picture is ever overwritten.</summary>
internal static class RunFolder
{
    private static readonly string[] Kept = [LogFormat.FileName, Ply.FileName, PictureStore.FolderName];

    /// <param name="given">The folder asked for; if null, a new one under <paramref name="logDir"/>, named for the time.</param>
    public static (string Folder, FileStream Log) Create(string? given, string logDir, DateTimeOffset now)
    {
        var folder = given ?? Unused(Path.Combine(logDir, $"{now:yyyyMMdd-HHmmss}"));
        try
        {
            var path = Path.Combine(Directory.CreateDirectory(folder).FullName, LogFormat.FileName);
            MoveEarlierAside(folder);
            return (folder, new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{folder}: the log cannot be written there ({failure.Message.TrimEnd('.')}); change log_dir or --out");
        }
    }

    /// <summary>A failure is a warning, since the flight log has the cloud too.</summary>
    public static void WriteMap(string folder, IPointCloud map, ILogger log)
    {
        var path = Path.Join(folder, Ply.FileName);
        try
        {
            using (var file = File.Create(path + ".part"))
            {
                Ply.Write(file, map);
                file.Flush(flushToDisk: true);
            }

            File.Move(path + ".part", path, overwrite: true);
            log.Information("Map: {Map}, of {Points} points", path, map.Count);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            log.Warning("{Map} cannot be written: {Problem}", path, failure.Message);
        }
    }

    /// <summary>All take the same number, so that they can be told to be of one flight.</summary>
    private static void MoveEarlierAside(string folder)
    {
        var count = Enumerable.Range(2, int.MaxValue - 2).First(count => !Kept.Any(name => Path.Exists(Numbered(name, count))));
        foreach (var name in Kept.Where(name => Path.Exists(Path.Join(folder, name))))
        {
            // It moves a file too.
            Directory.Move(Path.Join(folder, name), Numbered(name, count));
        }

        string Numbered(string name, int count) =>
            Path.Join(folder, $"{Path.GetFileNameWithoutExtension(name)}-{count}{Path.GetExtension(name)}");
    }

    private static string Unused(string stem) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(count => count == 1 ? stem : $"{stem}-{count}")
        .First(path => !Path.Exists(path));
}
