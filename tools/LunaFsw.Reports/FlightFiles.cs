using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Reports;

/// <summary>The folder of files that a simulated flight leaves.</summary>
internal static class FlightFiles
{
    private const string DefaultParent = "out";

    private static readonly string[] PlantNames = [TruthCsv.FileName, ValvesCsv.FileName, FlightReport.FileName, SummaryJson.FileName];

    /// <param name="path">Null for a new folder named after the mission file, where no earlier flight can be lost.</param>
    /// <param name="hasLog">False on a rig, where the flight computer writes the log.</param>
    public static OutputFolder Open(string? path, string missionFile, bool hasLog = true)
    {
        string[] names = hasLog ? [.. PlantNames, LogFormat.FileName] : PlantNames;
        if (path is not null)
        {
            return OutputFolder.At(path, names);
        }

        var stem = Path.GetFileNameWithoutExtension(missionFile).Trim('.', ' ');
        return OutputFolder.NextFree(Path.Join(DefaultParent, stem.Length > 0 ? stem : "flight"), names);
    }

    /// <summary>Writes the rest beside the draft of the log.</summary>
    /// <returns>Where the log of an earlier flight was moved to; null if there was none.</returns>
    public static string? Write(OutputFolder folder, FlightRecord flight, bool hasLog = true)
    {
        // Drawing takes as long as all the rest.
        var report = Task.Run(() => FlightReport.ToHtml(flight));
        folder.Write(TruthCsv.FileName, file => TruthCsv.Write(file, flight.Truth));
        folder.Write(ValvesCsv.FileName, file => ValvesCsv.Write(file, flight.Mission.Vehicle, flight.ValveEdges));
        folder.Write(SummaryJson.FileName, file => Json.Write(file, SummaryJson.From(flight)));
        folder.Write(FlightReport.FileName, file => file.Write(report.GetAwaiter().GetResult()));
        var earlierLog = hasLog ? folder.CommitKeepingEarlier(LogFormat.FileName) : null;
        folder.Commit();
        return earlierLog;
    }
}
