using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Telemetry.Log;

internal static class LogLosses
{
    public static string Describe(DropCounts dropped) =>
        $"The recorder dropped {dropped.Frames} frames and {dropped.Events} events while the log could not be written.";
}
