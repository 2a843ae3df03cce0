using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Log;

namespace LunaFsw.Reports;

/// <summary>The folder of files that a simulated flight leaves.</summary>
internal static class FlightFiles
{
    private const string DefaultParent = "out";

    private static readonly string[] Names =
        [TruthCsv.FileName, ValvesCsv.FileName, FlightReport.FileName, SummaryJson.FileName, LogFormat.FileName];

    /// <param name="path">Null for a new folder named after the mission file, where no earlier flight can be lost.</param>
    public static OutputFolder Open(string? path, string missionFile)
    {
        if (path is not null)
        {
            return OutputFolder.At(path, Names);
        }

        var stem = Path.GetFileNameWithoutExtension(missionFile).Trim('.', ' ');
        return OutputFolder.NextFree(Path.Join(DefaultParent, stem.Length > 0 ? stem : "flight"), Names);
    }

    /// <summary>Writes the rest beside the draft of the log.</summary>
    /// <returns>Where the log of an earlier flight was moved to; null if there was none.</returns>
    public static string? Write(OutputFolder folder, FlightRecord flight)
    {
        // Drawing takes as long as all the rest.
        var report = Task.Run(() => FlightReport.ToHtml(flight));
        folder.Write(TruthCsv.FileName, file => TruthCsv.Write(file, flight.Truth));
        folder.Write(ValvesCsv.FileName, file => ValvesCsv.Write(file, flight.Mission.Vehicle, flight.ValveEdges));
        folder.Write(SummaryJson.FileName, file => Json.Write(file, SummaryJson.From(flight)));
        folder.Write(FlightReport.FileName, file => file.Write(report.GetAwaiter().GetResult()));
        var earlierLog = folder.CommitKeepingEarlier(LogFormat.FileName);
        folder.Commit();
        return earlierLog;
    }
}
