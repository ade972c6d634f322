export const REPORT_STYLE = `
body { max-width: 1000px; margin: 0 auto; padding: 24px 20px 48px; background: #fff; color: #1d2430; font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font: 700 28px/1.2 Georgia, serif; }
h2 { margin: 32px 0 10px; padding-bottom: 4px; border-bottom: 1px solid #e2e3e4; font-size: 18px; }
h3 { margin: 0; font-size: 16px; }
p { margin: 6px 0; }
ul { margin: 6px 0; padding-left: 20px; }
svg { display: block; max-width: 100%; height: auto; }
figure { margin: 0; break-inside: avoid; }
figcaption, .quiet { color: #5b6472; font-size: 13px; }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 290px), 1fr)); gap: 12px; }
.card { padding: 10px 14px; border: 1px solid #e2e3e4; border-top-width: 5px; border-radius: 8px; break-inside: avoid; }
table { border-collapse: collapse; font-size: 14px; overflow-wrap: break-word; }
th, td { padding: 4px 16px 4px 0; border-bottom: 1px solid #eff0f2; text-align: left; vertical-align: top; }
.value { white-space: nowrap; }
`;
