using System.Runtime.CompilerServices;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>Tells of a serial port that goes and comes back, in every mode. The sensor's silence has its own conditions.</summary>
internal sealed class PortMonitor(EventQueue events)
{
    private HostTrouble _last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(HostTrouble trouble)
    {
        if (trouble != _last)
        {
            Tell(SerialSensor.Altimeter, trouble & HostTrouble.AltimeterPortLost, _last & HostTrouble.AltimeterPortLost);
            Tell(SerialSensor.Scanner, trouble & HostTrouble.ScannerPortLost, _last & HostTrouble.ScannerPortLost);
            _last = trouble;
        }
    }

    private void Tell(SerialSensor sensor, HostTrouble now, HostTrouble before)
    {
        if (now != before)
        {
            events.Raise(now == HostTrouble.None ? EventKind.PortReopened : EventKind.PortLost, (int)sensor);
        }
    }
}
