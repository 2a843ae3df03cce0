using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>Gives the IMU's faults to an emulator that knows nothing of them, through what it senses.</summary>
internal sealed class FaultyImuInput(IImuEmulator chip) : IFaultyImu
{
    private static readonly Vec3 BeyondRange = new(1e6, 1e6, 1e6);

    private SensedMotion _last;
    private bool _cutOff;
    private FaultKind? _fault;

    public void Suffer(bool cutOff, FaultKind? fault) => (_cutOff, _fault) = (cutOff, fault);

    public void Advance(in SensedMotion sensed)
    {
        _last = _fault switch { null => sensed, FaultKind.ImuStuck => _last, _ => new(BeyondRange, BeyondRange) };
        if (!_cutOff)
        {
            chip.Advance(_last);
        }
    }
}
