namespace LunaFsw.Devices;

/// <summary>The bus's voltage and current. Calls may block.</summary>
internal interface IPowerMonitor
{
    /// <summary>As messages name it.</summary>
    string Chip { get; }

    /// <summary>A greater current, either way, reads as this.</summary>
    double FullScaleA { get; }

    /// <exception cref="DeviceException">The chip is absent or is another part.</exception>
    void BringUp();

    /// <returns>False if the chip needs bringing up.</returns>
    bool TryRead(out double voltageV, out double currentA);
}
