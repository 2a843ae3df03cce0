using LunaFsw.Reports.Photos;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Maps;

namespace LunaFsw.Reports;

/// <summary>The folder of files that a simulated flight leaves.</summary>
internal static class FlightFiles
{
    private const string DefaultParent = "out";

    private static readonly string[] PlantNames = [TruthCsv.FileName, ValvesCsv.FileName, FlightReport.FileName, SummaryJson.FileName];

    /// <param name="path">Null for a new folder named after the mission file, where no earlier flight can be lost.</param>
    /// <param name="hasLog">False on a rig, where the flight computer writes the log and the map.</param>
    public static OutputFolder Open(string? path, string missionFile, bool hasLog = true)
    {
        string[] names = hasLog ? [.. PlantNames, LogFormat.FileName, Ply.FileName] : PlantNames;
        if (path is not null)
        {
            return OutputFolder.At(path, names);
        }

        var stem = Path.GetFileNameWithoutExtension(missionFile).Trim('.', ' ');
        return OutputFolder.NextFree(Path.Join(DefaultParent, stem.Length > 0 ? stem : "flight"), names);
    }

    /// <summary>Writes the rest beside the draft of the log.</summary>
    /// <param name="album">Null to leave the folder's pictures alone.</param>
    /// <returns>Where the log of an earlier flight was moved to; null if there was none.</returns>
    public static string? Write(OutputFolder folder, FlightRecord flight, Album? album, bool hasLog = true)
    {
        // Drawing takes as long as all the rest.
        var report = Task.Run(() => FlightReport.ToHtml(flight));
        folder.Write(TruthCsv.FileName, file => TruthCsv.Write(file, flight.Truth));
        folder.Write(ValvesCsv.FileName, file => ValvesCsv.Write(file, flight.Mission.Vehicle, flight.ValveEdges));
        folder.Write(SummaryJson.FileName, file => Json.Write(file, SummaryJson.From(flight)));
        if (flight.Map is { } map)
        {
            using var file = folder.Create(Ply.FileName);
            OutputException.Guard(folder.Path, () => Ply.Write(file, map));
        }

        folder.Write(FlightReport.FileName, file => file.Write(report.GetAwaiter().GetResult()));
        album?.Complete(flight.Photos);
        if (hasLog && flight.Map is null)
        {
            OutputException.Guard(folder.Path, () => RemoveEarlierMap(folder.PathOf(Ply.FileName)));
        }

        var earlierLog = hasLog ? folder.CommitKeepingEarlier(LogFormat.FileName) : null;
        folder.Commit();
        return earlierLog;
    }

    /// <summary>Its points are in the earlier log, which is kept. A file that another program wrote stays.</summary>
    private static void RemoveEarlierMap(string path)
    {
        using var empty = new MemoryStream();
        Ply.Write(empty, new FlightMap([], 0, null));
        var ownStart = empty.ToArray().AsSpan();
        ownStart = ownStart[..ownStart.IndexOf("element vertex"u8)];
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && BeginsWith(path, ownStart))
        {
            File.Delete(path);
        }
    }

    private static bool BeginsWith(string path, ReadOnlySpan<byte> start)
    {
        using var file = File.OpenRead(path);
        var found = new byte[start.Length];
        return start.SequenceEqual(found.AsSpan(0, file.Read(found)));
    }
}
