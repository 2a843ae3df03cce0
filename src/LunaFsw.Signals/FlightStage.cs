namespace LunaFsw.Signals;

/// <summary>The stages of the flight core. The numbers are stored in flight logs: add to the list, and never renumber.</summary>
internal enum FlightStage : byte
{
    Estimation = 0,
    Fdir = 1,
    Supervision = 2,
    Guidance = 3,
    Control = 4,
    Payload = 5,
}
