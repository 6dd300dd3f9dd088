from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FLEET = ROOT / "examples" / "fleet"
HILLSIDE = FLEET / "hillside.vrp"
STORED = ROOT / "tests" / "stored"  # A folder for each release, of files it wrote. Never edit them.
