using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Maps;

namespace LunaFsw.Simulation.Output;

/// <summary>Those of a flight's files that need no drawing.</summary>
internal static class DataFiles
{
    private static readonly string[] PlantNames = [TruthCsv.FileName, ValvesCsv.FileName, SummaryJson.FileName];

    /// <param name="hasLog">False on a rig, where the flight computer writes the log and the map.</param>
    public static string[] Names(bool hasLog) => hasLog ? [.. PlantNames, LogFormat.FileName, Ply.FileName] : PlantNames;

    /// <summary>All but the log, which is drafted in flight.</summary>
    public static void Draft(OutputFolder folder, FlightRecord flight)
    {
        folder.Write(TruthCsv.FileName, file => TruthCsv.Write(file, flight.Truth));
        folder.Write(ValvesCsv.FileName, file => ValvesCsv.Write(file, flight.Mission.Vehicle, flight.ValveEdges));
        folder.Write(SummaryJson.FileName, file => Json.Write(file, SummaryJson.From(flight)));
        if (flight.Map is { } map)
        {
            using var file = folder.Create(Ply.FileName);
            OutputException.Guard(folder.Path, () => Ply.Write(file, map));
        }
    }

    /// <returns>Where the log of an earlier flight was moved to; null if there was none.</returns>
    public static string? Commit(OutputFolder folder, FlightRecord flight, bool hasLog)
    {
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
