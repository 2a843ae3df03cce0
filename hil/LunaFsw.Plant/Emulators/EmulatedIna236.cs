namespace LunaFsw.Plant.Emulators;

/// <summary>An INA236, always converting. Averaging, the power register and the alerts are not modelled.</summary>
internal sealed class EmulatedIna236(Func<double> busV, Func<double> currentA, double shuntOhm = 0.004) : EmulatedI2cChip(0x40)
{
    private const ushort PowerOnConfig = 0x4127;
    private const int Reset = 0x8000;
    private const int FineRange = 0x1000;

    private ushort _config = PowerOnConfig;
    private ushort _calibration;

    public override void BrownOut() => (_config, _calibration) = (PowerOnConfig, 0);

    protected override ushort ReadRegister(byte register) => register switch
    {
        0 => _config,
        1 => ShuntCounts(),
        2 => Counts(Math.Max(0, busV()) / 1.6e-3),
        4 => Counts((short)ShuntCounts() * _calibration / 2048.0),
        5 => _calibration,
        0x3E => 0x5449,
        0x3F => 0xA080,
        _ => 0,
    };

    protected override void WriteRegister(byte register, ushort value)
    {
        switch (register)
        {
            case 0 when (value & Reset) != 0:
                BrownOut();
                break;
            case 0:
                _config = value;
                break;
            case 5:
                _calibration = (ushort)(value & 0x7FFF);
                break;
        }
    }

    private ushort ShuntCounts() => Counts(currentA() * shuntOhm / ((_config & FineRange) != 0 ? 625e-9 : 2.5e-6));
}
