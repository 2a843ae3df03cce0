namespace LunaFsw.Flight;

/// <summary>The periods that the stages' gains and filters are designed for.</summary>
internal static class Periods
{
    /// <summary>Of estimation and steering.</summary>
    public const int ControlMs = 10;

    public const int GuidanceMs = 20;

    public const double ControlS = ControlMs / 1000.0, GuidanceS = GuidanceMs / 1000.0;
}
