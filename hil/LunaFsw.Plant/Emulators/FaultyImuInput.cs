using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>Gives the IMU's faults to an emulator that knows nothing of them, through what it senses.</summary>
internal sealed class FaultyImuInput(IImuEmulator chip) : IFaultyImu
{
    private static readonly Vec3 BeyondRange = new(1e6, 1e6, 1e6);

    private ImuLowPass? _filter;
    private SensedMotion _last;
    private bool _cutOff;
    private FaultKind? _fault;

    /// <summary>Such an emulator samples at each step, so its clock is exact.</summary>
    public void Build(ImuChipFlaws flaws) => _filter = ImuLowPass.Of(flaws);

    public void Suffer(bool cutOff, FaultKind? fault) => (_cutOff, _fault) = (cutOff, fault);

    public void Advance(in SensedMotion sensed)
    {
        var felt = _filter is null ? sensed : _filter.Pass(ImuLanes.Of(sensed)).ToMotion();
        _last = _fault switch
        {
            null => felt,
            FaultKind.ImuStuck => _last,
            _ => felt with { SpecificForceMps2 = BeyondRange, RateRadps = BeyondRange },
        };
        if (!_cutOff)
        {
            chip.Advance(_last);
        }
    }
}
