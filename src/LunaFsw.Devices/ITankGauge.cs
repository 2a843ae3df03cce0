namespace LunaFsw.Devices;

/// <summary>The tank's pressure. Calls may block.</summary>
internal interface ITankGauge
{
    /// <summary>As messages name it.</summary>
    string Chip { get; }

    /// <exception cref="DeviceException">The chip is absent or does not work.</exception>
    void BringUp();

    /// <returns>False if the chip needs bringing up, or the transducer's wire is broken.</returns>
    bool TryRead(out double pressureBar);
}
