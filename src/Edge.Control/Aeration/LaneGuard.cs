using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>Feedback hides a wrong gain within hours, by taking air away until the reading is back. So a lane also watches for the fall itself.</summary>
internal sealed class LaneGuard(LawSetup setup) : AirPolicy([.. Zone.All(setup).Select(zone => new OutputRange(zone.Name, zone.Min, zone.Max))])
{
    private readonly SuddenFall _fall = new();

    // How the lane did against its usual day just before the latest fall, and for how many more hours that fall is news.
    private double _before;
    private double _freshHours;

    public override IEnumerable<Witness> Witnesses =>
    [
        .. base.Witnesses,
        new("fell", Role.AmmoniumOut, "it halved within minutes, which is faster than sludge removes ammonium", Accuses) { NeedsUsualDay = true },
    ];

    public override void Observe(Diary diary, TimeSpan elapsed, bool hourEnded)
    {
        // Once the reading has risen again, that fall is history.
        _before = hourEnded && _before > 0 && _freshHours == 0 && Comparison.HasRisen(diary) ? 0 : _before;
        _freshHours = Math.Max(0, _freshHours - elapsed.TotalHours);
        if (_fall.Observe(diary[Role.AmmoniumOut].Now, diary.Applied(0).Now, elapsed) && _freshHours == 0)
        {
            var share = Comparison.FairShareOfUsual(diary);
            (_before, _freshHours) = (share < 1 ? share : 1, 1.5);
        }
    }

    public override void Persist(StateArchive archive)
    {
        archive.Part("fall", _fall);
        archive.Value("before", ref _before);
        archive.Value("freshHours", ref _freshHours);
    }

    private bool? Accuses(Diary diary, bool standing)
    {
        if (!standing || _freshHours > 0)
        {
            return _freshHours > 0;
        }

        // With no usual day to compare with, the other witnesses must speak.
        var share = Comparison.FairShareOfUsual(diary);
        var hasUsualDay = !double.IsNaN(diary[Role.AmmoniumOut].Usual(Trace.Day).Mean);
        return hasUsualDay && _before > 0 ? Witness.Verdict(share < 0.6 * _before, share) : false;
    }
}
