namespace LunaFsw.Signals;

/// <summary>Why there is no fuel-optimal arc. The numbers are stored in flight logs: add to the list, and never renumber.</summary>
internal enum ArcFailure : byte
{
    None = 0,
    Infeasible = 1,
    NotConverged = 2,
    BreaksLimit = 3,
    TooNearRock = 4,
    TooLate = 5,
    LeavesFence = 6,
}

internal static class ArcFailureWords
{
    public static string InWords(this ArcFailure failure) => failure switch
    {
        ArcFailure.Infeasible => "none keeps the limits and the clearance",
        ArcFailure.NotConverged => "the solver did not converge",
        ArcFailure.BreaksLimit => "the one found breaks a limit",
        ArcFailure.TooNearRock => "the one found passes too near the rock",
        ArcFailure.LeavesFence => "the one found passes too near the fence",
        _ => "none was found in time",
    };
}
