namespace LunaFsw.Onboard.Hosting;

internal enum EndingKind
{
    /// <summary>By a signal.</summary>
    Stopped,
    Landed,

    /// <summary>Refused, aborted, crashed, or cut off by the arming switch.</summary>
    Unflown,
    Failed,
}

/// <summary>Why a run ended.</summary>
internal sealed record Ending(EndingKind Kind, string Reason, Exception? Cause = null)
{
    public int ExitCode => Kind is EndingKind.Stopped or EndingKind.Landed ? OnboardProgram.Success : OnboardProgram.BadResult;
}

/// <summary>Any thread may ask for the run to end. The first reason stands.</summary>
internal sealed class StopRequest
{
    private Ending? _ending;

    public Ending? Ending => Volatile.Read(ref _ending);

    public void Make(Ending ending) => Interlocked.CompareExchange(ref _ending, ending, null);
}
