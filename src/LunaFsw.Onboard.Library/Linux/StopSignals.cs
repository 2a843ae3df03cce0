using System.Runtime.InteropServices;

namespace LunaFsw.Onboard.Linux;

/// <summary>Turns each signal that would end or suspend the process with its valves open into a request to stop.</summary>
internal sealed class StopSignals(Action<PosixSignal> stop) : IDisposable
{
    private static readonly PosixSignal[] Signals = OperatingSystem.IsWindows()
        ? [PosixSignal.SIGTERM, PosixSignal.SIGINT]
        : [PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGHUP, PosixSignal.SIGQUIT, PosixSignal.SIGTSTP];

    private readonly PosixSignalRegistration[] _registrations =
    [
        .. Signals.Select(signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            stop(signal);
        })),
    ];

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());
}
