namespace LunaFsw.Avionics.Timing;

/// <summary>How one task of the schedule ran on this host.</summary>
/// <param name="Overruns">Runs that took longer than <paramref name="BudgetUs"/>.</param>
internal sealed record TaskTiming(string Task, int PeriodMs, int BudgetUs, long Runs, double MeanUs, double WorstUs, long Overruns);
