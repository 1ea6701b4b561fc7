using Edge.Control.Laws;
using Edge.Estimators.Lane;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>Shifts the target of a cascade that stands in for a plan. Its leak would otherwise let the mean settle beside the target.</summary>
internal sealed class CascadeTrim(LaneDesign design) : IPersistent
{
    /// <summary>1/d.</summary>
    private const double Rate = 0.3;

    private double _value;

    /// <summary>mg N/L.</summary>
    public double Value => _value;

    public void Reset() => _value = 0;

    /// <summary>Call once a quarter hour.</summary>
    /// <param name="input">The sample.</param>
    /// <param name="dayMean">The probe over the last 24 hours, mg N/L.</param>
    /// <param name="setpoints">The cascade's.</param>
    /// <param name="elapsed">The time that this sample stands for.</param>
    public void Move(LawInput input, double dayMean, ReadOnlySpan<double> setpoints, TimeSpan elapsed)
    {
        var error = dayMean - input.Target;
        var responsible = input.Authority == Authority.Controlling && input.Followed && input.OwnTurn && !input.Hold;
        if (!responsible || double.IsNaN(error) || !HasRoom(setpoints, up: error > 0))
        {
            return;
        }

        // d(trim)/dt = −0.3·e
        var days = Math.Max(LaneRow.Days, elapsed.TotalDays);
        _value = Math.Clamp(_value - (Rate * error * days), -1 - input.Target, 1 + input.Target);
    }

    public void Persist(StateArchive archive) => archive.Value("trim", ref _value);

    private bool HasRoom(ReadOnlySpan<double> setpoints, bool up)
    {
        var room = false;
        for (var i = 0; i < design.Zones.Length; i++)
        {
            room |= up ? setpoints[i] < design.Zones[i].Max : setpoints[i] > design.Zones[i].Min;
        }

        return room;
    }
}
