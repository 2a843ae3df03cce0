using LunaFsw.Signals;

namespace LunaFsw.Flight.Executive;

/// <summary>Sees every frame on the control thread, after the valves are written. It must neither block nor allocate.</summary>
internal interface IFrameRecorder
{
    void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer);
}
